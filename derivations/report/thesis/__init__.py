"""The derivations of the thesis for a reader: what is said of an entry, and a chain of entries as a document."""
