Attribute VB_Name = "Planner"
Option Explicit

' Every button comes here. The fields are those of xlplanner.excel.job.Click.
Public Sub Pressed(control As Object)
    Dim book As String, sheet As String, cell As String, dates As String, answer As String
    Dim id As String, question As String

    id = control.id
    If id Like "*[!a-z0-9_]*" Then Exit Sub
    question = control.Tag
    If question <> "" Then
        answer = InputBox(question, "Planner")
        If answer = "" Then Exit Sub
    End If

    On Error Resume Next ' there may be no workbook, or a chart in place of a sheet
    book = ActiveWorkbook.Name
    dates = IIf(ActiveWorkbook.Date1904, "1904", "")
    sheet = ActiveSheet.Name
    cell = ActiveCell.Row & "," & ActiveCell.Column
    On Error GoTo 0

    RunPython "from xlplanner.excel.launch import press;press('" & id & "'" & _
        Field(ThisWorkbook.Name) & Field(book) & Field(sheet) & Field(cell) & Field(dates) & _
        Field(answer) & ")"
End Sub

' For xlplanner doctor.
Public Function PlannerIsLoaded() As Boolean
    PlannerIsLoaded = True
End Function

' Text goes as hexadecimal UTF-16, which no shell, code page or quotation mark can alter.
Private Function Field(ByVal words As String) As String
    Dim i As Long, code As Long, digits As String
    For i = 1 To Len(words)
        code = AscW(Mid(words, i, 1))
        If code < 0 Then code = code + 65536
        digits = digits & Right("000" & Hex(code), 4)
    Next i
    Field = ",'" & digits & "'"
End Function
