; Offers Trawl under "Open with". electron-builder's own file associations would make it the default.
!macro offerFor EXTENSION
  WriteRegStr SHCTX "Software\Classes\${EXTENSION}\OpenWithProgids" "Trawl.File" ""
!macroend

!macro withdrawFor EXTENSION
  DeleteRegValue SHCTX "Software\Classes\${EXTENSION}\OpenWithProgids" "Trawl.File"
!macroend

!macro forEachExtension ACTION
  !insertmacro ${ACTION} ".log"
  !insertmacro ${ACTION} ".txt"
  !insertmacro ${ACTION} ".csv"
  !insertmacro ${ACTION} ".tsv"
  !insertmacro ${ACTION} ".jsonl"
  !insertmacro ${ACTION} ".ndjson"
!macroend

!macro customInstall
  WriteRegStr SHCTX "Software\Classes\Trawl.File\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachExtension offerFor
!macroend

!macro customUnInstall
  DeleteRegKey SHCTX "Software\Classes\Trawl.File"
  !insertmacro forEachExtension withdrawFor
!macroend
