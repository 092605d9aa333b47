"""What any study stands on: keys, programme, outline, load cases and their sweep. It knows no standard."""
