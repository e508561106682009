"""Files of every format, read into sheets of raw cells."""
