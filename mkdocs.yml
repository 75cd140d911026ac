site_name: fibrespan
site_description: Nonlinear fibre-frame analysis of prestressed and composite bridges
site_dir: build/site
exclude_docs: |
  generate.py
  __pycache__/
not_in_nav: validation/computed/

theme:
  name: mkdocs

validation:
  omitted_files: warn
  anchors: warn

# GitHub renders ```math blocks itself, and MathJax renders them on the site.
markdown_extensions:
  - pymdownx.highlight:
      use_pygments: false
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: arithmatex
          format: !!python/object/apply:pymdownx.arithmatex.arithmatex_fenced_format
            kwds: { mode: generic, tag: div }
extra_javascript:
  - https://unpkg.com/mathjax@3/es5/tex-mml-chtml.js

nav:
  - index.md
  - Guide:
      - guide/tutorial-file.md
      - guide/tutorial-python.md
      - guide/tendons.md
      - guide/stages.md
      - guide/creep.md
      - guide/composite.md
      - guide/bearings.md
      - guide/space.md
      - guide/decks.md
      - guide/traffic.md
      - guide/failure.md
      - guide/sections.md
      - guide/modes.md
      - guide/equivalent-loads.md
      - guide/design-formulas.md
      - guide/results.md
      - guide/sweeps.md
      - guide/own-law.md
  - Reference:
      - reference/conventions.md
      - reference/model-file.md
      - reference/materials.md
      - reference/modelling.md
      - reference/stages.md
      - reference/input.md
      - reference/quantities.md
      - reference/results.md
      - reference/warnings.md
      - reference/warning-codes.md
      - reference/traffic.md
      - reference/sections.md
      - reference/design-formulas.md
      - reference/sweeps.md
      - reference/study-file.md
      - reference/commands.md
      - reference/environment.md
      - reference/plots.md
      - reference/output.md
      - reference/result-file.md
      - reference/python-input.md
      - reference/python-fem.md
      - reference/python-materials.md
      - reference/python-design.md
      - reference/upgrading.md
  - Theory:
      - theory/limits.md
      - theory/elements.md
      - theory/solution.md
      - theory/materials.md
      - theory/concrete.md
      - theory/creep.md
      - theory/tendons.md
      - theory/composite.md
      - theory/springs-and-joints.md
      - theory/traffic.md
      - theory/frequencies-and-buckling.md
      - theory/design-formulas.md
  - Validation:
      - validation/index.md
      - validation/tsuchida.md
      - validation/edf.md
      - validation/mcgarraugh.md
      - validation/sheehan.md
      - validation/morishita.md
      - validation/ishiguro.md
      - validation/fujimaki.md
      - validation/lopez_batiz.md
      - validation/lee.md
      - validation/creep.md
      - validation/closed-forms.md
      - validation/mesh-sensitivity.md
      - validation/whole-bridges.md
  - Development:
      - performance.md
      - architecture.md
      - contributing.md
