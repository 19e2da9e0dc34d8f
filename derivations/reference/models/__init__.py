"""The slotted tube by the thesis's model and by the full-wave solution, behind one interface."""
