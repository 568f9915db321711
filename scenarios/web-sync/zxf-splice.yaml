# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A ZXF that is told the repeat meets the 0.4 in splice. It doubts nothing, so it is back a repeat sooner.
twin: web-sync
program:
  dialect: zxf
  file: ../../twins/web-sync/learn.zxf
  variables: { VAR1: $correction, VAR2: 4000 }
duration: 41s
events:
  - { at: 10s, fault: splice, amount: 0.4 }
expect:
  parts: 102
  # The strikes after it are 0.36, 0.10 and 0.03 in out, and then 0.015.
  rejects: 3
  errors: 0
