# yaml-language-server: $schema=../../schemas/twin.schema.json
version: 1
name: label-feed
description: A servo feeds one label for each bottle, at the conveyor's speed, and stops on the gap behind it.
unit: mm
duration: 60s

parameters:
  speed: { default: 400, min: 0, max: 1500, unit: mm/s, description: Conveyor speed }
  pitch: { default: 60, min: 40, max: 80, unit: mm, description: From one label to the next }
  ramp:
    { default: 8, min: 2, max: 12, unit: mm, description: Web travel in which the roll reaches the conveyor's speed }
  registration: { default: 1, min: 0, max: 1, description: Whether the gap ends the feed; 0 feeds one pitch }
  window:
    { default: 4, min: 0.1, max: 8, unit: mm, description: A gap further than this from where it is due is ignored }
  stretch: { default: 0.002, min: -0.05, max: 0.05, description: Share by which the pitch is longer than ordered }
  slip: { default: 0.001, min: 0, max: 0.05, description: Share of the roll's travel that the web misses }
  scatter: { default: 0.0005, min: 0, max: 0.02, description: Standard deviation of both from label to label }
  sensorDelay: { default: 0, min: 0, max: 0.1, unit: s, description: Response time of the gap sensor }
  tolerance: { default: 1, min: 0.001, unit: mm, description: Largest placement error of a good bottle }
  torque: { default: 1.5, min: 0.01, max: 3, unit: N·m, description: Torque limit of the roll's motor }
  inertia: { default: 0.001, min: 0.0001, max: 0.1, unit: kg·m², description: Of the rotor and the rolls and the web }
  friction: { default: 0.1, min: 0, max: 3, unit: N·m, description: Drag of the web on the roll }
  gainP: { default: 15, min: 1, max: 255, description: Proportional gain }
  gainI: { default: 0, min: 0, max: 255, description: Integral gain }
  gainD: { default: 160, min: 0, max: 255, description: Derivative gain }

# Positions are along the line, with the wiper at 0.
masters:
  conveyor:
    type: encoder
    port: enc2
    countsPerUnit: 400
    speed: $speed
    acceleration: 200
    start: -150

axes:
  # A roll 100 mm round, on the motor's shaft.
  roll:
    number: 1
    countsPerUnit: 400
    drive:
      type: motor
      countsPerTurn: 40000
      inertia: $inertia
      maxTorque: $torque
      friction: $friction
      amplifier: { mode: torque, torqueAt10V: 3 }
      voltsPerUnit: 0.0025
      filter: { type: pid, p: $gainP, i: $gainI, d: $gainD }

plant:
  - type: bottle-conveyor
    belt: conveyor
    pitch: 120
    diameter: 80
    mouth: 30
    infeed: -260
    exit: 300
  # During the ramp a bottle goes twice as far as the web. So its neck breaks the beam with its centre half a label and
  # two ramps short of the wiper.
  - type: bottle-eye
    at: 15 - ($pitch - 3) / 2 - 2 * $ramp
    width: 30
    input: in1
  # At rest, the next label is one ramp short of the wiper.
  - type: label-web
    roll: roll
    pitch: $pitch
    gap: 3
    from: -280
    to: 80
    start: 0 - $ramp
    stretch: { mean: $stretch, deviation: $scatter }
    slip: { mean: $slip, deviation: $scatter }
  # The gap behind that label gets here half way through the feed.
  - type: gap-sensor
    at: 3 - $ramp - $pitch / 2
    delaySeconds: $sensorDelay
    input: reg1
  - type: labeller
    tolerance: $tolerance
    checkAt: 60

cycle: { length: 120, axis: roll }

program:
  dialect: quickstep
  file: feed.qs
  variables:
    reg_1: $pitch * 400
    reg_2: $ramp * 400
    reg_3: $window * 400
    reg_4: $registration
    reg_5: $gainP
    reg_6: $gainI
    reg_7: $gainD
