"""What can be done with a workbook. The ribbon, the command line and the API all call these."""
