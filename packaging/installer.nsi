; The installer for Windows. It needs no administrator, since it installs for the current user alone.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetCompressorDictSize 64

!include MUI2.nsh
!include FileFunc.nsh

!define PROGRAM "$INSTDIR\moveday-window.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Moveday"
!define KIND_KEY "Software\Classes\Moveday.Project"
!define ENDING_KEY "Software\Classes\.moveday"

Name "Moveday"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Moveday"
BrandingText "Moveday ${VERSION}"
VIProductVersion "${VERSION}.0"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs Moveday ${VERSION} for you alone, and needs no administrator.$\r$\n$\r$\nIt replaces an earlier version. Your projects are not touched."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

VIAddVersionKey ProductName "Moveday"
VIAddVersionKey FileDescription "Moveday setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT OR Apache-2.0"

; Tells Explorer that the kinds of file have changed.
!macro RefreshExplorer
    System::Call "shell32::SHChangeNotify(i 0x8000000, i 0, p 0, p 0)"
!macroend

Section
    SetOutPath "$INSTDIR"
    File /r "${FOLDER}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    ; The shortcut starts in this folder, so that nobody saves a project among the program's files.
    SetOutPath "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\Moveday.lnk" "${PROGRAM}"

    WriteRegStr HKCU "${ENDING_KEY}" "" "Moveday.Project"
    WriteRegStr HKCU "${KIND_KEY}" "" "Moveday project"
    WriteRegStr HKCU "${KIND_KEY}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${KIND_KEY}\shell\open\command" "" '"${PROGRAM}" "%1"'
    !insertmacro RefreshExplorer

    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Moveday"
    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "${PROGRAM},0"
    WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
    ${GetSize} "$INSTDIR" "/S=0K" $0 $1 $2
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize $0
SectionEnd

; Files are removed by name, so that a project which was saved here after all stays.
Section Uninstall
    ClearErrors
    Delete "${PROGRAM}"
    IfErrors 0 +3
        MessageBox MB_ICONSTOP "Moveday is still open. Close it and try again." /SD IDOK
        Abort
    Delete "$INSTDIR\moveday.exe"
    Delete "$INSTDIR\README.md"
    Delete "$INSTDIR\LICENSE-*"
    Delete "$INSTDIR\*-LICENCES.txt"
    Delete "$INSTDIR\docs\*.md"
    Delete "$INSTDIR\screenshots\*.png"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR\docs"
    RMDir "$INSTDIR\screenshots"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Moveday.lnk"
    DeleteRegKey HKCU "${ENDING_KEY}"
    DeleteRegKey HKCU "${KIND_KEY}"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
    !insertmacro RefreshExplorer
SectionEnd
