format: jb-book
root: book/index
parts:
  - caption: Wing flutter
    chapters:
      - file: notebooks/flutter/boundary
      - file: notebooks/flutter/fuzzy-speed
      - file: notebooks/flutter/pyramid
      - file: notebooks/flutter/wing
  - caption: Worksheets
    chapters:
      - file: notebooks/worksheets/flutter
  - caption: Manual
    chapters:
      - file: book/running
      - file: book/flutter-worksheet
      - file: book/library
      - file: book/ledger
      - file: book/performance
      - file: book/contributing
      - file: book/bibliography
