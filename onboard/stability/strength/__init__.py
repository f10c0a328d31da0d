"""Still-water shear and bending, and the loads on the holds."""
