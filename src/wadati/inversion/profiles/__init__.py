"""Speed against depth from a curve, with its errors: in flat, spherical or mapped layers."""
