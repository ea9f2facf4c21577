"""Where a table keeps its marks. `choosing` lists the shapes, and picks one."""
