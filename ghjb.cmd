@echo off
rem Starts ghjb, from a distribution (lib\ is beside this file) or from a checkout, which it builds when need be.
rem JAVA_HOME chooses the Java, and JAVA_OPTS adds options to it.
setlocal DisableDelayedExpansion
set "GHJB_ROOT=%~dp0"
set "GHJB_LIB=%GHJB_ROOT%lib"
set "GHJB_JAVA="
for %%j in (java.exe) do set "GHJB_JAVA=%%~$PATH:j"
if defined JAVA_HOME set "GHJB_JAVA=%JAVA_HOME%\bin\java.exe"
if not exist "%GHJB_JAVA%" goto noJava
if not exist "%GHJB_ROOT%pom.xml" goto start

set "GHJB_LIB=%GHJB_ROOT%target\launcher\lib"
pushd "%GHJB_ROOT%"
if not exist target\launcher mkdir target\launcher
set "GHJB_SOURCES=target\launcher\sources-%RANDOM%.txt"
call :listSources > "%GHJB_SOURCES%"
fc "%GHJB_SOURCES%" "%GHJB_LIB%\sources.txt" > nul 2>&1
if not errorlevel 1 if exist "%GHJB_LIB%\ghjb.jar" goto built

echo Building ghjb ... 1>&2
if exist cli\target\launcher rmdir /s /q cli\target\launcher
call mvn -B -q -pl cli -am package -Dmaven.test.skip -Plauncher > target\launcher\build.log 2>&1
if errorlevel 1 goto buildFailed
if exist "%GHJB_LIB%" rmdir /s /q "%GHJB_LIB%"
if exist "%GHJB_LIB%" goto inUse
move cli\target\launcher\lib "%GHJB_LIB%" > nul
copy "%GHJB_SOURCES%" "%GHJB_LIB%\sources.txt" > nul

:built
del "%GHJB_SOURCES%"
popd

:start
"%GHJB_JAVA%" "@%GHJB_ROOT%jvm.options" %JAVA_OPTS% -jar "%GHJB_LIB%\ghjb.jar" %*
exit /b %ERRORLEVEL%

:listSources
for %%f in (pom.xml cosim-config\ghjb.schema.json) do echo "%%f" %%~tf %%~zf
for /d %%m in (*) do if exist "%%m\src\main" call :listModule "%%m"
exit /b

:listModule
for %%f in ("%~1\pom.xml") do echo "%%~f" %%~tf %%~zf
for /r "%~1\src\main" %%f in (*) do echo "%%f" %%~tf %%~zf
exit /b

:noJava
echo error: Java was not found. Install Java 17 or later, or set JAVA_HOME. 1>&2
exit /b 1

:inUse
echo error: the new build cannot replace the old one while another ghjb is running. 1>&2
goto failed

:buildFailed
type target\launcher\build.log 1>&2
echo error: the build failed. It needs Maven and a JDK of version 17 or later. 1>&2

:failed
del "%GHJB_SOURCES%"
popd
exit /b 1
