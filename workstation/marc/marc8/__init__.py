"""MARC-8, the character set of older records: ANSEL Latin, and other scripts by escape.

Both directions take a field's content, subfield delimiters included.
"""

from workstation.marc.marc8.decoding import Decoded, decode, is_plain
from workstation.marc.marc8.encoding import Encoded, encode

__all__ = ["Decoded", "Encoded", "decode", "encode", "is_plain"]
