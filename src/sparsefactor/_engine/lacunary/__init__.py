"""Steps towards small factors at any degree. docs/methods/low-degree.md has the proofs."""
