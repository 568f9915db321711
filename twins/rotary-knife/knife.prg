' Rotary knife. A1 turns the drum, and its external encoder measures the web.
' Everything is in counts, 100 to the millimetre of web or of the blade tip's travel.
'
' A sheet's table runs from one cut to the next. At both ends the blade keeps the web's speed. Between them the drum
' ramps evenly to another speed and back: faster for a short sheet, slower for a long one, and to a stand if need be.
' Two tables take turns, so that one can be rewritten while the other runs.

Common Shared Ordered as Double      ' Set from outside: the sheet length
Common Shared Match as Double        ' Set from outside: the travel at the web's speed, half on each side of the cut
Common Shared Changes as Long        ' Changes of table made on the fly
Common Shared LeadIn as Cam
Common Shared CamA as Cam
Common Shared CamB as Cam

Dim Shared Turn as Double            ' The drum's circumference
Dim Shared Steps as Long             ' Segments in a ramp
Dim Shared Sheet as Double           ' What the newest table was made for
Dim Shared Zone as Double
Dim Shared SpareIsA as Long
Dim Shared Row as Long
Dim Shared WebAt as Double
Dim Shared TipAt as Double

Program
  Turn = 60000
  Steps = 40
  Attach A1
  CreateCamData 43 LeadIn            ' Steps + 3
  CreateCamData 84 CamA              ' 2 * Steps + 4
  CreateCamData 84 CamB

  SpareIsA = 1
  Call FillSpare
  Call FillLeadIn
  LeadIn.Cycles = 1
  LeadIn.Next = CamA
  CamA.Cycles = -1
  CamA.Next = CamB
  CamB.Next = CamA
  CamA.Previous = CamA               ' A web that rolls back over a cut must not run the drum off its cam
  CamB.Previous = CamB

  A1.MasterSource = A1.Pext
  A1.GearRatio = 1
  A1.FirstCam = LeadIn
  A1.Enable = ON
  A1.Slave = CAM

  While 1
    ' Once the newest table has taken over, the other is free.
    If SpareIsA = 1 Then
      While A1.ActiveCam <> "CAMA"
        Sleep 2
      End While
    Else
      While A1.ActiveCam <> "CAMB"
        Sleep 2
      End While
    End If
    SpareIsA = 1 - SpareIsA

    While (Ordered = Sheet) And (Match = Zone)
      Sleep 2
    End While
    While (Ordered <> Sheet) Or (Match <> Zone)   ' Again, if the order changed meanwhile
      Call FillSpare
    End While

    ' The running table ends at its next cut, where both have the web's speed.
    If SpareIsA = 1 Then
      CamA.Cycles = -1
      CamB.Cycles = 1
    Else
      CamB.Cycles = -1
      CamA.Cycles = 1
    End If
    Changes = Changes + 1
  End While
End Program

' From rest at the top to the first cut. A ramp from rest takes twice its own travel of web.
Sub FillLeadIn
  Dim I as Long
  Dim Rise as Double
  Rise = (Turn - Zone) / 2
  LeadIn.MasterData[1] = -10 * Turn  ' The drum waits if the web rolls back first
  LeadIn.SlaveData[1] = 0
  For I = 0 To Steps
    LeadIn.MasterData[I + 2] = 2 * Rise * I / Steps
    LeadIn.SlaveData[I + 2] = Rise * I * I / (Steps * Steps)
  Next I
  LeadIn.MasterData[Steps + 3] = 2 * Rise + Zone / 2
  LeadIn.SlaveData[Steps + 3] = Turn / 2
End Sub

Sub FillSpare
  Dim I as Long
  Dim Ramp as Double                 ' Web that passes in each ramp
  Dim Middle as Double               ' The ratio between the ramps
  Dim Spacing as Double
  Dim X as Double
  Sheet = Ordered
  Zone = Match
  Ramp = (Sheet - Zone) / 2
  Spacing = Ramp / (Steps + 0.5)     ' One segment straddles the middle
  If Ramp > Turn - Zone + 1 Then     ' The drum would have to turn back, so it waits at the top
    Ramp = Turn - Zone
    Spacing = Ramp / Steps
  End If
  Middle = (Turn - Zone) / Ramp - 1

  Row = 1
  WebAt = 0
  TipAt = 0
  Call PutPair
  For I = 0 To Steps
    X = I * Spacing
    Row = I + 2
    WebAt = Zone / 2 + X
    TipAt = WebAt + (Middle - 1) * X * X / (2 * Ramp)
    Call PutPair
  Next I
End Sub

' The second half of a table mirrors the first.
Sub PutPair
  Dim Mirror as Long
  Mirror = 2 * Steps + 5 - Row
  If SpareIsA = 1 Then
    CamA.MasterData[Row] = WebAt
    CamA.SlaveData[Row] = TipAt
    CamA.MasterData[Mirror] = Sheet - WebAt
    CamA.SlaveData[Mirror] = Turn - TipAt
  Else
    CamB.MasterData[Row] = WebAt
    CamB.SlaveData[Row] = TipAt
    CamB.MasterData[Mirror] = Sheet - WebAt
    CamB.SlaveData[Mirror] = Turn - TipAt
  End If
End Sub
