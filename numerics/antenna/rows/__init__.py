"""One slot or a finite row of slots, solved in full."""
