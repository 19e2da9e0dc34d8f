"""Whatever can be written out in components: vectors in space, explicit matrices, differential operators."""
