"""The kinds of thing that a catalog holds, and who may see each."""

from workstation.catalog.indexing import index_authority, index_holding, index_master
from workstation.store.things import Kind

MASTER = Kind("master", numbered=True, index=index_master)
AUTHORITY = Kind("authority", numbered=True, index=index_authority)
HOLDING = Kind("holding", index=index_holding)
DRAFT = Kind("draft", private=True)

KINDS = (MASTER, AUTHORITY, HOLDING, DRAFT)
