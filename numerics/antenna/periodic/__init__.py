"""The modes of the endless periodic tube, solved in full or by the scalar relations."""
