"""The window. The only package that imports Qt; the rules live in the layers below."""
