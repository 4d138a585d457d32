Attribute VB_Name = "PlannerSheets"
Option Explicit

' What xlwings has no call for. It is here because VBA is the same on Windows and macOS.

' Unlike Save As, this leaves the open workbook as it is. Python looks whether the file came.
Public Sub SaveCopy(ByVal bookName As String, ByVal fileName As String)
    On Error Resume Next
    Workbooks(bookName).SaveCopyAs fileName
End Sub

' Removes what clearing the cells leaves behind. A filter would also make the paste skip rows.
Public Sub ClearExtras(ByVal bookName As String, ByVal sheetName As String)
    Dim target As Object, i As Long
    On Error Resume Next
    Set target = Workbooks(bookName).Worksheets(sheetName)
    target.AutoFilterMode = False
    For i = target.ChartObjects.Count To 1 Step -1
        target.ChartObjects(i).Delete
    Next i
    target.ResetAllPageBreaks
    Application.CopyObjectsWithCells = True
End Sub

' Gives a refilled sheet what copying the cells does not bring. Errors are passed over one by one:
' page set-up fails on a computer with no printer, and that must not cost the roster.
Public Sub MatchLayout(ByVal bookName As String, ByVal sheetName As String, _
        ByVal sourceName As String, ByVal frozenRows As Long, ByVal frozenColumns As Long, _
        ByVal rowBreaks As String, ByVal columnBreaks As String, ByVal filtered As String)
    Dim book As Object, target As Object
    On Error Resume Next
    Set book = Workbooks(bookName)
    Set target = book.Worksheets(sheetName)
    RepointCharts target, sourceName
    BreakLinks book, sourceName
    MatchPages Workbooks(sourceName).Worksheets(sheetName).PageSetup, target.PageSetup
    MatchPrintAreas Workbooks(sourceName).Worksheets(sheetName), target
    AddBreaks target, rowBreaks, columnBreaks
    If filtered <> "" Then target.Range(filtered).AutoFilter
    Freeze book, target, frozenRows, frozenColumns
End Sub

' A pasted chart still draws its data from the workbook that it came from.
Private Sub RepointCharts(target As Object, ByVal sourceName As String)
    Dim i As Long, j As Long, series As Object
    On Error Resume Next
    For i = 1 To target.ChartObjects.Count
        For j = 1 To target.ChartObjects(i).Chart.SeriesCollection.Count
            Set series = target.ChartObjects(i).Chart.SeriesCollection(j)
            series.Formula = Replace(series.Formula, "[" & sourceName & "]", "")
        Next j
    Next i
End Sub

' An error here ends this step, so that no link of the user's own is ever broken.
Private Sub BreakLinks(book As Object, ByVal sourceName As String)
    Dim links As Variant, link As Variant
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If InStr(link, sourceName) > 0 Then book.BreakLink link, 1
    Next link
End Sub

' Each change is slow, as Excel asks the printer, so only what differs is set.
Private Sub MatchPages(wanted As Object, pages As Object)
    On Error Resume Next
    If pages.Orientation <> wanted.Orientation Then pages.Orientation = wanted.Orientation
    If pages.Zoom <> wanted.Zoom Then pages.Zoom = wanted.Zoom
    If pages.FitToPagesWide <> wanted.FitToPagesWide Then pages.FitToPagesWide = wanted.FitToPagesWide
    If pages.FitToPagesTall <> wanted.FitToPagesTall Then pages.FitToPagesTall = wanted.FitToPagesTall
    If pages.PrintArea <> wanted.PrintArea Then pages.PrintArea = wanted.PrintArea
    If pages.PrintTitleRows <> wanted.PrintTitleRows Then pages.PrintTitleRows = wanted.PrintTitleRows
    If pages.PrintTitleColumns <> wanted.PrintTitleColumns Then pages.PrintTitleColumns = wanted.PrintTitleColumns
    If pages.LeftHeader <> wanted.LeftHeader Then pages.LeftHeader = wanted.LeftHeader
    If pages.CenterHeader <> wanted.CenterHeader Then pages.CenterHeader = wanted.CenterHeader
    If pages.RightHeader <> wanted.RightHeader Then pages.RightHeader = wanted.RightHeader
    If pages.LeftFooter <> wanted.LeftFooter Then pages.LeftFooter = wanted.LeftFooter
    If pages.CenterFooter <> wanted.CenterFooter Then pages.CenterFooter = wanted.CenterFooter
    If pages.RightFooter <> wanted.RightFooter Then pages.RightFooter = wanted.RightFooter
End Sub

' PageSetup.PrintArea takes 255 characters at most, too few for an area for each week of a year.
Private Sub MatchPrintAreas(source As Object, target As Object)
    Dim areas As String
    areas = source.Names("Print_Area").RefersTo
    If Len(areas) > 255 Then target.Names.Add "Print_Area", areas
End Sub

' Each list holds the last row or column of every page but the last.
Private Sub AddBreaks(target As Object, ByVal rowBreaks As String, ByVal columnBreaks As String)
    Dim last As Variant
    For Each last In Split(rowBreaks, ",")
        If last <> "" Then target.HPageBreaks.Add target.Cells(CLng(last) + 1, 1)
    Next last
    For Each last In Split(columnBreaks, ",")
        If last <> "" Then target.VPageBreaks.Add target.Cells(1, CLng(last) + 1)
    Next last
End Sub

' An error here ends this step, so that no other sheet's panes are ever changed.
Private Sub Freeze(book As Object, target As Object, ByVal down As Long, ByVal across As Long)
    book.Activate
    target.Activate
    ActiveWindow.FreezePanes = False
    ActiveWindow.ScrollRow = 1
    ActiveWindow.ScrollColumn = 1
    If down + across > 0 Then
        target.Cells(down + 1, across + 1).Select
        ActiveWindow.FreezePanes = True
    End If
    target.Cells(1, 1).Select
End Sub
