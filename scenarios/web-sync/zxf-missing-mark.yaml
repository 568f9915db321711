# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A ZXF takes one missing mark for a repeat of twice the length, and races the web on by a whole repeat.
twin: web-sync
program:
  dialect: zxf
  file: ../../twins/web-sync/learn.zxf
  variables: { VAR1: $correction, VAR2: 4000 }
duration: 41s
events:
  - { at: 10s, fault: missing-mark, on: web-sensor }
expect:
  # Its counts between marks must come to 4000 on average, so 102 strikes take 103 repeats of web.
  parts: 103
  rejects: { min: 4 }
  errors: 0
