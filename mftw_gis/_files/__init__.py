"""What every reader and writer needs: GDAL, encodings, tables, cells and atomic writes."""
