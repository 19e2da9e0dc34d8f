"""From one claim to one verdict, by proof and by evidence. Nothing here knows of the thesis."""
