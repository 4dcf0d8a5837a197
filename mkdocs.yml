site_name: sparsefactor
site_description: Exact, deterministic factoring of sparse multivariate polynomials
site_dir: build/site
strict: true

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]

extra_css: [style.css]

validation:
  nav:
    omitted_files: warn
  links:
    anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            show_root_heading: true
            show_root_full_path: false
            heading_level: 3
            show_source: false
            show_bases: false
            separate_signature: true
            filters: ["!^_"]
            docstring_options:
              warn_missing_types: false

nav:
  - Home: index.md
  - tutorial.md
  - Guides:
      - guides/tables.md
      - guides/resultants.md
      - guides/huge-exponents.md
      - guides/absolute.md
      - guides/cluster.md
      - guides/circuits.md
  - Reference:
      - reference/python.md
      - reference/api.md
      - reference/sympy.md
      - reference/command-line.md
      - reference/batch.md
      - reference/input.md
      - reference/fields.md
      - reference/limits.md
  - Methods and proofs:
      - methods/engine.md
      - methods/lifting.md
      - methods/small-inputs.md
      - methods/thin-inputs.md
      - methods/low-degree.md
      - methods/fractions.md
      - methods/gcd.md
      - methods/unexpanded.md
      - methods/fields.md
      - methods/paper.md
  - The project:
      - benchmarks.md
      - architecture.md
      - development.md
