; windows.py defines SOURCE, VERSION and OUTPUT.
Target amd64-unicode
ManifestDPIAware true
SetCompressor zlib
RequestExecutionLevel user
Name "Heullim"
OutFile "${OUTPUT}"

; The folder cannot be chosen, so all that lies in it is ours to delete. The user's data is elsewhere.
!define HOME "$LOCALAPPDATA\Programs\Heullim"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Heullim"
!define CLASS "Software\Classes\Heullim.Document"
!define MUI_ICON "${SOURCE}\heullim.ico"
!define MUI_UNICON "${SOURCE}\heullim.ico"
!define MUI_FINISHPAGE_RUN "${HOME}\pythonw.exe"
!define MUI_FINISHPAGE_RUN_PARAMETERS "-m main"

!include MUI2.nsh
!include WinVer.nsh
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Korean

LangString WindowName ${LANG_ENGLISH} "Heullim"
LangString WindowName ${LANG_KOREAN} "흘림"
LangString PanelName ${LANG_ENGLISH} "Heullim input panel"
LangString PanelName ${LANG_KOREAN} "흘림 입력판"
LangString TooOld ${LANG_ENGLISH} "Heullim needs Windows 10 or later."
LangString TooOld ${LANG_KOREAN} "흘림에는 Windows 10 이상이 필요합니다."
LangString Running ${LANG_ENGLISH} "Close Heullim and its input panel first."
LangString Running ${LANG_KOREAN} "먼저 흘림과 입력판을 닫으세요."

; A program that is running cannot be opened for writing.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${HOME}\${program}"
    ClearErrors
    FileOpen $0 "${HOME}\${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro ClearAway
  !insertmacro RequireClosed python.exe
  !insertmacro RequireClosed pythonw.exe
  RMDir /r "$SMPROGRAMS\Heullim"
!macroend

!macro EditPath action
  nsExec::Exec '"${HOME}\python.exe" "${HOME}\user_path.py" ${action}'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro ClearAway
  RMDir /r "${HOME}"
  SetOutPath "${HOME}"
  File /r "${SOURCE}\*"
  WriteUninstaller "${HOME}\uninstall.exe"
  !insertmacro EditPath add

  SetOutPath "$DOCUMENTS" ; where the shortcuts start
  CreateDirectory "$SMPROGRAMS\Heullim"
  CreateShortcut "$SMPROGRAMS\Heullim\$(WindowName).lnk" "${HOME}\pythonw.exe" "-m main" "${HOME}\heullim.ico"
  CreateShortcut "$SMPROGRAMS\Heullim\$(PanelName).lnk" "${HOME}\pythonw.exe" "-m main --panel" "${HOME}\heullim.ico"

  WriteRegStr HKCU "Software\Classes\.heullim" "" "Heullim.Document"
  WriteRegStr HKCU "${CLASS}" "" "$(WindowName)"
  WriteRegStr HKCU "${CLASS}\DefaultIcon" "" "${HOME}\heullim.ico"
  WriteRegStr HKCU "${CLASS}\shell\open" "FriendlyAppName" "$(WindowName)"
  WriteRegStr HKCU "${CLASS}\shell\open\command" "" '"${HOME}\pythonw.exe" -m main "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "$(WindowName)"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${HOME}\heullim.ico"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"${HOME}\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
SectionEnd

Section Uninstall
  !insertmacro ClearAway
  !insertmacro EditPath remove
  RMDir /r "${HOME}"
  DeleteRegKey HKCU "Software\Classes\.heullim"
  DeleteRegKey HKCU "${CLASS}"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro AnnounceFileTypes
SectionEnd
