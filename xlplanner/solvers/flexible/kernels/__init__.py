"""The compiled part of the search. A change to any file here recompiles them all."""
