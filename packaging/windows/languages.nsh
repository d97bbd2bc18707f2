; The installer follows Windows' language, and falls back on the first. NSIS brings the usual words.

!insertmacro MUI_LANGUAGE English
LangString Welcome ${LANG_ENGLISH} "RailPlanner plans a locomotive fleet's jobs and maintenance years ahead.$\n$\nThis installs version ${VERSION}, in place of any other. Your projects and settings stay as they are."
LangString Removing ${LANG_ENGLISH} "RailPlanner will be removed from this folder. Your projects and settings stay as they are."
LangString Project ${LANG_ENGLISH} "RailPlanner project"
LangString IsRunning ${LANG_ENGLISH} "RailPlanner is running. Save your work, close it, and then try again."
LangString NoAdministrator ${LANG_ENGLISH} "Only an administrator can install or remove RailPlanner for all users."
LangString WrongWindows ${LANG_ENGLISH} "RailPlanner needs 64-bit Windows."

!insertmacro MUI_LANGUAGE Polish
LangString Welcome ${LANG_POLISH} "RailPlanner planuje obiegi i utrzymanie lokomotyw na lata naprzód.$\n$\nZostanie zainstalowana wersja ${VERSION}, która zastąpi każdą inną. Projekty i ustawienia pozostaną bez zmian."
LangString Removing ${LANG_POLISH} "RailPlanner zostanie usunięty z tego folderu. Projekty i ustawienia pozostaną bez zmian."
LangString Project ${LANG_POLISH} "Projekt programu RailPlanner"
LangString IsRunning ${LANG_POLISH} "RailPlanner jest uruchomiony. Zapisz pracę, zamknij program i spróbuj ponownie."
LangString NoAdministrator ${LANG_POLISH} "Tylko administrator może zainstalować lub usunąć program RailPlanner dla wszystkich użytkowników."
LangString WrongWindows ${LANG_POLISH} "RailPlanner wymaga 64-bitowego systemu Windows."

!insertmacro MUI_LANGUAGE German
LangString Welcome ${LANG_GERMAN} "RailPlanner plant Umläufe und Instandhaltung einer Lokomotivflotte auf Jahre voraus.$\n$\nVersion ${VERSION} wird installiert und ersetzt jede andere. Ihre Projekte und Einstellungen bleiben erhalten."
LangString Removing ${LANG_GERMAN} "RailPlanner wird aus diesem Ordner entfernt. Ihre Projekte und Einstellungen bleiben erhalten."
LangString Project ${LANG_GERMAN} "RailPlanner-Projekt"
LangString IsRunning ${LANG_GERMAN} "RailPlanner läuft noch. Speichern Sie Ihre Arbeit, schließen Sie das Programm und versuchen Sie es erneut."
LangString NoAdministrator ${LANG_GERMAN} "Nur ein Administrator kann RailPlanner für alle Benutzer installieren oder entfernen."
LangString WrongWindows ${LANG_GERMAN} "RailPlanner benötigt ein 64-Bit-Windows."
