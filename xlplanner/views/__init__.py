"""Tables, grids and figures made from a Result, which the sheets and the report both draw."""
