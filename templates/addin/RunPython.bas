Public Function RunPython(PythonCommand As String)
    ' xlplanner's own, which looks at no workbook: no embedded code, and no folders for sys.path.
    Dim interpreter As String
    #If Mac Then
        interpreter = GetConfig("INTERPRETER_MAC")
    #Else
        interpreter = GetConfig("INTERPRETER_WIN")
    #End If
    If interpreter = "" Then
        MsgBox "The planner is not set up on this computer. Run its installer again.", _
            vbExclamation, "Planner"
        Exit Function
    End If
    #If Mac Then
        ExecuteMac PythonCommand, interpreter, "false"
    #Else
        On Error GoTo Refused
        RunPython = ExecuteWindows(False, PythonCommand, interpreter)
    #End If
    Exit Function
Refused:
    Dim advice As String
    advice = "Run its installer again."
    If Err.Number = 70 Then advice = "Security software, such as Microsoft Defender, may forbid " & _
        "Office to start other programs. Ask whoever manages this computer for an exception."
    MsgBox "Excel could not start the planner (error " & Err.Number & ": " & Err.Description & _
        "). " & advice, vbExclamation, "Planner"
End Function
