@echo off
rem Double-click to add the Planner tab to Excel. It needs no Python and no administrator.
setlocal
set "TARGET=%LOCALAPPDATA%\xlplanner"
set "PINNED_UV=0.13.15"
set "UV_UNMANAGED_INSTALL=%TARGET%\uv-%PINNED_UV%"
set "UV_EXE=%UV_UNMANAGED_INSTALL%\uv.exe"
set "UV_PYTHON_INSTALL_DIR=%TARGET%\python"
if not defined UV_PYTHON_PREFERENCE set "UV_PYTHON_PREFERENCE=only-managed"
rem Trust the certificates that Windows trusts, as a company's network may require.
if not defined UV_SYSTEM_CERTS set "UV_SYSTEM_CERTS=true"
set "PYTHON=%TARGET%\env\Scripts\python.exe"

if not exist "%~dp0pyproject.toml" goto zipped

echo Installing the planner. Close Excel first. This needs the internet, and takes a few minutes.
if not exist "%TARGET%" mkdir "%TARGET%"
cd /d "%TARGET%" || goto failed
if exist "%UV_EXE%" goto install
"%SystemRoot%\System32\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -ExecutionPolicy Bypass -Command "irm https://astral.sh/uv/%PINNED_UV%/install.ps1 | iex" || goto failed

:install
rem An x86-64 Python even on ARM, where Windows emulates it: not every library has an ARM build.
"%UV_EXE%" venv --allow-existing --python cpython-3.11-windows-x86_64-none env || goto failed
rem Copied here, as uv may split a constraints path at its spaces.
copy /y "%~dp0constraints.txt" constraints.txt >nul || goto failed
"%UV_EXE%" pip install --python "%PYTHON%" --constraints constraints.txt --build-constraints constraints.txt --only-binary :all: --no-binary xlplanner --compile-bytecode --reinstall-package xlplanner "%~dp0." || goto failed
"%PYTHON%" -m xlplanner addin install || goto failed
"%PYTHON%" -m xlplanner doctor || goto failed
echo The planner is ready.
pause
exit /b 0

:zipped
echo Right-click the download, choose Extract All, and run this file from the new folder.

:failed
echo.
echo The planner is NOT ready. Read the lines above, then run this again.
echo If Windows blocked a program, see "When the computer says no" in docs\excel.md.
pause
exit /b 1
