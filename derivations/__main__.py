"""``python -m derivations`` is the ``rederive`` command."""

from derivations.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
