"""The result of checking a document, in its author's own notation."""
