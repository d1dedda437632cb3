"""From bytes to fields: unpacking, decoding, splitting, numbers and names."""
