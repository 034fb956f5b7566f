"""The command line. Each module is a few commands; the rules live in the layers below."""
