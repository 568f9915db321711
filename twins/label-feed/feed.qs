[1] SET_UP
;;; Feeds one label for each bottle. Axis 1 is the roll, and axis 2's encoder is on the conveyor.
;;; Both have 400 counts to the millimetre.
;;;
;;; Given:    reg_1 pitch, reg_2 ramp, reg_3 half the window (all in counts),
;;;           reg_4 registration on, reg_5 to reg_7 P, I and D
;;; Counted:  reg_10 feeds, reg_11 feeds that saw no gap, reg_12 such feeds in a row
;;; Working:  reg_20 speed, reg_21 acceleration, reg_22 half a pitch, reg_23 scratch
<NO CHANGE IN DIGITAL OUTPUTS>
profile servo_1 servo at position maxspeed=2000 accel=100000 P=reg_5 I=reg_6 D=reg_7
;;; The bottle eye starts the roll, so the program's own scan adds no delay.
store 1 to reg_15160
;;; An error of 10 mm shuts the axis down.
store 4000 to reg_17006
goto next

[2] WAIT_FOR_CLEAR_EYE
<NO CHANGE IN DIGITAL OUTPUTS>
if reg_2001 = 0 goto next

[3] SET_WINDOW
;;; The gap is due half a pitch into the feed, and the feed ends half a pitch after it.
<NO CHANGE IN DIGITAL OUTPUTS>
zero servo_1
store reg_1 / 2 to reg_22
store reg_22 - reg_3 to reg_16000
store reg_3 * 2 to reg_16001
store reg_22 to reg_16003
if reg_4 = 0 goto MEASURE_ONLY
if reg_12 < 3 goto ARM
goto next

[4] SEARCH
;;; Three misses in a row mean that the gap has left the window, so take it anywhere.
<NO CHANGE IN DIGITAL OUTPUTS>
store 0 to reg_16001
goto ARM

[5] MEASURE_ONLY
<NO CHANGE IN DIGITAL OUTPUTS>
store 0 to reg_16003
goto next

[6] ARM
;;; With no gap to end it, the feed is one pitch.
<NO CHANGE IN DIGITAL OUTPUTS>
store 0 to reg_16004
turn servo_1 cw reg_1 steps on start
goto next

[7] READ_SPEED
;;; Until the eye starts it, the waiting move is kept at the conveyor's speed, or at least 5 mm/s.
<NO CHANGE IN DIGITAL OUTPUTS>
if reg_14301 <> 2 goto FEED
store reg_14202 to reg_20
if reg_20 >= 2000 goto MATCH_SPEED
store 2000 to reg_20
goto next

[8] MATCH_SPEED
;;; Acceleration = speed squared / (2 x ramp), in an order that stays within 32 bits.
<NO CHANGE IN DIGITAL OUTPUTS>
store reg_20 * 500 to reg_23
store reg_23 / reg_2 to reg_23
store reg_20 / 100 to reg_21
store reg_21 * reg_23 to reg_21
store reg_21 / 10 to reg_21
profile servo_1 servo at position maxspeed=reg_20 accel=reg_21 P=reg_5 I=reg_6 D=reg_7
goto READ_SPEED

[9] FEED
<NO CHANGE IN DIGITAL OUTPUTS>
store reg_20 / 4 to reg_23
store reg_20 + reg_23 to reg_23
if reg_14301 = 0 goto SHUT_DOWN
monitor servo_1:stopped goto COUNT
if reg_14202 > reg_23 goto next

[10] HURRY
;;; The conveyor has gained a quarter. A feed that began at a crawl would otherwise let many bottles pass.
<NO CHANGE IN DIGITAL OUTPUTS>
store reg_14202 to reg_20
goto MATCH_SPEED

[11] COUNT
<NO CHANGE IN DIGITAL OUTPUTS>
store reg_10 + 1 to reg_10
if reg_16004 = 1 goto GAP_SEEN
store reg_11 + 1 to reg_11
store reg_12 + 1 to reg_12
goto WAIT_FOR_CLEAR_EYE

[12] GAP_SEEN
<NO CHANGE IN DIGITAL OUTPUTS>
store 0 to reg_12
goto WAIT_FOR_CLEAR_EYE

[13] SHUT_DOWN
;;; Output 1 calls the operator.
<out_1_on>
done
