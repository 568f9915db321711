# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The order goes from 450 mm to 800, 1,500 and 500 at full speed, either side of the drum's 600 mm, and no sheet is lost.
twin: rotary-knife
duration: 30s
events:
  - { at: 4.1s, set: { length: 800 } }
  - { at: 10s, set: { length: 1500 } }
  - { at: 20s, set: { length: 500 } }
expect:
  # The trim comes after 570 mm, and each order holds from the next cut: at 6,420, 15,220 and 30,220 of 45,000 mm.
  # That is 13 + 11 + 10 + 29 sheets.
  good: 63
  rejects: 0
  errors: 0
  variables.Changes: 3
