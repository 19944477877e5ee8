# conda supplies Python. The packages come from the pins that make and pip use.
# The install is not editable: on Windows, Python 3.11 cannot follow such a link into a
# folder with an accent in its name.
name: standard-errors
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c requirements.txt
      - .[course]
