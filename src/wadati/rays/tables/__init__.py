"""What is read from a model's travel times: tables, depths, wavefronts and stripped curves."""
