; Installs for one user, without an administrator. build_app.py passes Version.
[Setup]
AppId=RailPlanner
AppName=RailPlanner
AppVersion={#Version}
DefaultDirName={autopf}\RailPlanner
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\railplanner.exe
OutputBaseFilename=Setup-RailPlanner-{#Version}
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; An earlier version's libraries and kernels must not stay beside the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\RailPlanner\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\RailPlanner"; Filename: "{app}\railplanner.exe"

[Registry]
Root: HKCU; Subkey: "Software\Classes\.rail"; ValueType: string; ValueData: "RailPlanner.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKCU; Subkey: "Software\Classes\RailPlanner.Project"; ValueType: string; ValueData: "RailPlanner project"; Flags: uninsdeletekey
Root: HKCU; Subkey: "Software\Classes\RailPlanner.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\railplanner.exe,0"
Root: HKCU; Subkey: "Software\Classes\RailPlanner.Project\shell\open\command"; ValueType: string; ValueData: """{app}\railplanner.exe"" ""%1"""

[Run]
Filename: "{app}\railplanner.exe"; Description: "Start RailPlanner"; Flags: nowait postinstall skipifsilent
