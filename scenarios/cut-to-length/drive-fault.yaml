# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The carriage's drive trips in the middle of a cut, and the stock drags the blade.
twin: cut-to-length
duration: 20s
events:
  - { at: 13.5s, fault: drive, on: carriage }
expect:
  good: 1
  rejects: 1
  events.drive-fault: 1
  events.jam: 1
