; The Windows installer. installer.py passes VERSION, APPLICATION, PICTURES and OUTPUT.

; NSIS for Windows makes only 32-bit installers, and the Wine that checks ours runs only 64-bit ones.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
SetCompressor /SOLID lzma
SetCompressorDictSize 64
RequestExecutionLevel user
ManifestDPIAware true

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include x64.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\RailPlanner"
!define FILE_TYPE "RailPlanner.Project"
; Exit codes. NSIS itself gives 1 when the user cancels, and 2 when a file cannot be written.
!define IS_RUNNING 3
!define NO_ADMINISTRATOR 4
!define WRONG_WINDOWS 5

Name RailPlanner
OutFile "${OUTPUT}"
BrandingText "RailPlanner ${VERSION}"
AllowSkipFiles off
VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName RailPlanner
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "RailPlanner Setup"
VIAddVersionKey /LANG=0 LegalCopyright ""

Var Installed ; the folder of the version that this one replaces

!define MUI_ICON "${PICTURES}/railplanner.ico"
!define MUI_UNICON "${PICTURES}/railplanner.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${PICTURES}/side.bmp"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipIfInstalled
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_RUN "$INSTDIR\railplanner.exe"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Removing)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!include languages.nsh

!macro Fail code message
  MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
  SetErrorLevel ${code}
  Quit
!macroend

; From here on, SHCTX and the Start menu are the user's own, or with /ALLUSERS the computer's.
!macro ChooseUsers
  SetRegView 64
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 /ALLUSERS $1
  ${If} ${Errors}
    SetShellVarContext current
  ${Else}
    UserInfo::GetAccountType
    Pop $0
    ${If} $0 != Admin
      !insertmacro Fail ${NO_ADMINISTRATOR} "$(NoAdministrator)"
    ${EndIf}
    SetShellVarContext all
  ${EndIf}
!macroend

; Windows lets no one write to a program that runs. Half of it must not be deleted under it.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "${program}"
    System::Call 'kernel32::CreateFileW(w "${program}", i 0x40000000, i 7, p 0, i 3, i 0, p 0) p .r0 ?e'
    Pop $1
    System::Call "kernel32::CloseHandle(p r0)"
    ${If} $1 <> 32 ; ERROR_SHARING_VIOLATION
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(IsRunning)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${IS_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only our own files go, as projects may lie beside them.
!macro RemoveProgram folder
  !insertmacro WaitUntilClosed "${folder}\railplanner.exe"
  !insertmacro WaitUntilClosed "${folder}\railplanner-cli.exe"
  ${If} ${FileExists} "${folder}\_internal\railplanner\*"
    RMDir /r "${folder}\_internal"
    Delete "${folder}\railplanner.exe"
    Delete "${folder}\railplanner-cli.exe"
    Delete "${folder}\NOTICES.txt"
    Delete "${folder}\uninstall.exe"
  ${EndIf}
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
    !insertmacro Fail ${WRONG_WINDOWS} "$(WrongWindows)"
  ${EndIf}
  !insertmacro ChooseUsers
  ReadRegStr $Installed SHCTX "${ENTRY}" InstallLocation
  ${IfNot} ${FileExists} "$Installed\railplanner.exe"
    StrCpy $Installed ""
  ${EndIf}
  ${If} $INSTDIR != "" ; from /D=
    Return
  ${ElseIf} $Installed != ""
    StrCpy $INSTDIR $Installed
  ${ElseIf} ${ShellVarContextAll}
    StrCpy $INSTDIR "$PROGRAMFILES64\RailPlanner"
  ${Else}
    StrCpy $INSTDIR "$LOCALAPPDATA\Programs\RailPlanner"
  ${EndIf}
FunctionEnd

Function SkipIfInstalled
  ${If} $Installed == $INSTDIR
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro RemoveProgram $INSTDIR
  SetOutPath $INSTDIR
  File /r "${APPLICATION}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ${If} $Installed != ""
  ${AndIf} $Installed != $INSTDIR
    !insertmacro RemoveProgram $Installed
    RMDir $Installed
  ${EndIf}

  SetOutPath $PROFILE ; where the program starts, so that no project is saved into it by chance
  CreateShortcut "$SMPROGRAMS\RailPlanner.lnk" "$INSTDIR\railplanner.exe"

  WriteRegStr SHCTX "Software\Classes\.rail" "" ${FILE_TYPE}
  WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}" "" "$(Project)"
  WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\railplanner.exe,0"
  WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\railplanner.exe" "%1"'
  ${RefreshShellIcons}

  StrCpy $0 '"$INSTDIR\uninstall.exe"'
  ${If} ${ShellVarContextAll}
    StrCpy $0 "$0 /ALLUSERS"
  ${EndIf}
  WriteRegStr SHCTX "${ENTRY}" UninstallString $0
  WriteRegStr SHCTX "${ENTRY}" QuietUninstallString "$0 /S"
  WriteRegStr SHCTX "${ENTRY}" DisplayName RailPlanner
  WriteRegStr SHCTX "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${ENTRY}" DisplayIcon "$INSTDIR\railplanner.exe,0"
  WriteRegStr SHCTX "${ENTRY}" InstallLocation $INSTDIR
  WriteRegDWORD SHCTX "${ENTRY}" NoModify 1
  WriteRegDWORD SHCTX "${ENTRY}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD SHCTX "${ENTRY}" EstimatedSize $0
SectionEnd

Function un.onInit
  !insertmacro ChooseUsers
  ; A double click on the uninstaller passes no /ALLUSERS.
  ReadRegStr $0 HKLM "${ENTRY}" InstallLocation
  ${If} $0 == $INSTDIR
  ${AndIfNot} ${ShellVarContextAll}
    ${GetParameters} $0
    ExecShell runas "$INSTDIR\uninstall.exe" "/ALLUSERS $0"
    SetErrorLevel 0
    Quit
  ${EndIf}
FunctionEnd

Section Uninstall
  !insertmacro RemoveProgram $INSTDIR
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  Delete "$SMPROGRAMS\RailPlanner.lnk"
  ReadRegStr $0 SHCTX "Software\Classes\.rail" ""
  ${If} $0 == ${FILE_TYPE}
    DeleteRegValue SHCTX "Software\Classes\.rail" ""
    DeleteRegKey /ifempty SHCTX "Software\Classes\.rail"
  ${EndIf}
  DeleteRegKey SHCTX "Software\Classes\${FILE_TYPE}"
  DeleteRegKey SHCTX "${ENTRY}"
  ${RefreshShellIcons}
SectionEnd
