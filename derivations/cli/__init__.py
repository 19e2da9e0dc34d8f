"""The command line: argument handling only. Commands import the heavy modules when they run."""
