# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The conveyor stops for 5 s with the valve open. The head stops with it, and the nozzles stay over the mouths.
twin: bottle-filling
duration: 60s
events:
  # The second six are filled from 59 in to 79 in of travel, and the conveyor comes to rest at 69.4 in.
  - { at: 9s, stop: true, over: 0.5s, for: 5s }
expect:
  # 55 s at 7.5 in/s is 412.5 in, and bottle n is judged after 8n + 26 in.
  parts: 48
  rejects: 0
  faults: 0
  events.spill: 0
