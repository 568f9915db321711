# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 1
name: bottle-filling
description: A head with six nozzles matches the conveyor, fills six bottles as they move, and returns for the next six.
unit: in
duration: 120s

parameters:
  speed: { default: 7.5, min: 0, max: 30, unit: in/s, description: Conveyor speed }
  fillTime: { default: 2.5, min: 0.1, max: 60, unit: s, description: Time that a nozzle takes to fill a bottle }
  gaps: { default: 0, min: 0, max: 1, description: Share of the places on the conveyor that have no bottle }
  lag: { default: 0, min: 0, max: 1, unit: s, description: How far the head's servo trails its command }
  slip: { default: 0, min: 0, max: 0.2, description: Share of the conveyor's travel that its encoder misses }

# Positions are along the line, with the leading nozzle's home at 0.
masters:
  conveyor:
    type: encoder
    port: enc1
    countsPerUnit: 8000
    speed: $speed
    acceleration: 10
    start: -10
    slip: { mean: $slip }

axes:
  head:
    number: 1
    countsPerUnit: 25000
    travel: { min: -0.5, max: 23 }
    drive: { type: servo, lagSeconds: $lag }

plant:
  - type: bottle-conveyor
    belt: conveyor
    pitch: 8
    diameter: 3
    mouth: 1
    infeed: -48
    exit: 32
    gapShare: $gaps
  # A neck breaks the beam with its centre at -1, which is what the head loses on the conveyor during its ramp.
  - type: bottle-eye
    at: -0.4
    width: 1.2
    input: in1
  - type: filler
    carriage: head
    nozzles: 6
    bore: 0.5
    valve: out1
    fillSeconds: $fillTime
    leastFill: 0.995
    checkAt: 24

cycle: { length: 48, axis: head }

program:
  dialect: zxf
  file: filler.zxf
