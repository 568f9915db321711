# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A splice puts the print 0.4 in behind. The program doubts the first mark, believes the second, and pulls the web in.
twin: web-sync
duration: 41s
events:
  - { at: 10s, fault: splice, amount: 0.4 }
expect:
  parts: 102
  # The strikes after it are 0.408, 0.414, 0.170 and 0.040 in out, and then 0.014.
  rejects: 4
  minError: { min: -0.419, max: -0.409 }
  variables.Q14: 1
  errors: 0
