# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: At 9 in/s the carriage is home too late for every other mark, so each part comes out twice as long.
twin: cut-to-length
set: { speed: 9 }
duration: 60s
expect:
  good: 0
  rejects: { min: 6 }
  meanError: { min: 35.98, max: 36.02 }
