# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: Each sensor misses marks and sees false ones. The program sits those repeats out, and none is lost.
twin: web-sync
duration: 41s
events:
  - { at: 5s, fault: missing-mark, on: web-sensor }
  - { at: 10s, fault: missing-mark, on: die-sensor }
  - { at: 15s, fault: false-mark, on: web-sensor, amount: 0.8 }
  - { at: 20s, fault: false-mark, on: die-sensor, amount: 1.5 }
  # This one comes 1 in ahead of a true mark, whose capture replaces it.
  - { at: 25s, fault: false-mark, on: web-sensor, amount: 3 }
  - { at: 30s, fault: missing-mark, on: web-sensor }
  - { at: 30s, fault: missing-mark, on: die-sensor }
expect:
  parts: 102
  rejects: 0
  # A repeat with no correction adds 0.006 in to the usual 0.008.
  minError: { min: -0.019, max: -0.012 }
  variables.Q13: 3
  variables.Q14: 2
  errors: 0
