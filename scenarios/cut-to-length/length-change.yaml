# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The order changes from 36 in to 48 in and then to 30 in while the line runs.
twin: cut-to-length
duration: 90s
events:
  - { at: 20s, set: { length: 48 } }
  - { at: 55s, set: { length: 30 } }
expect:
  parts: { min: 12 }
  rejects: 0
