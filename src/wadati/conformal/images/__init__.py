"""Images that have no exact form: sampled curves, and regions slit along branch cuts."""
