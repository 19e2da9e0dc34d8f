"""Whether a line follows from earlier ones: `search` finds out in doubles, `certificates` and `strict` make sure."""
