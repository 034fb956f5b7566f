"""The Editor desk: open coding sheets and kept drafts."""
