"""The slotted tube, computed from the physics by routes that share nothing with the thesis's catalogue."""
