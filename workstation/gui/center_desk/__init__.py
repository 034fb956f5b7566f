"""The Center desk: joining, the state of sync, conflicts, notices and members."""
