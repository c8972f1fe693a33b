; The Windows installer. It installs for one user, so it needs no administrator rights.
; After build.py:  iscc packaging\quayplan.iss

#define Bundle AddBackslash(SourcePath) + "..\dist\quayplan"
#define Version GetStringFileInfo(Bundle + "\quayplan.exe", "ProductVersion")

[Setup]
; The AppId never changes: a newer installer finds the older one by it.
AppId={{6B0F3C52-8E1D-4B7A-9C64-2F5D7A91E3B8}
AppName=Quayplan
; The running program holds these: see entry.py.
AppMutex=Quayplan.Running,Global\Quayplan.Running
AppVersion={#Version}
VersionInfoVersion={#Version}
PrivilegesRequired=lowest
; The same place as {autopf}, which Wine cannot expand.
DefaultDirName={localappdata}\Programs\Quayplan
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
ChangesAssociations=yes
SetupIconFile=..\resources\icons\quayplan.ico
UninstallDisplayIcon={app}\quayplan.exe
WizardStyle=modern
SolidCompression=yes
OutputDir=..\dist
OutputBaseFilename=quayplan-{#Version}-setup

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
#if FileExists(AddBackslash(CompilerPath) + "Languages\Korean.isl")
Name: "ko"; MessagesFile: "compiler:Languages\Korean.isl"
#endif

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; GroupDescription: "{cm:AdditionalIcons}"

[InstallDelete]
; Libraries of an older version must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Quayplan"; Filename: "{app}\quayplan.exe"; WorkingDir: "{userdocs}"
Name: "{autodesktop}\Quayplan"; Filename: "{app}\quayplan.exe"; WorkingDir: "{userdocs}"; Tasks: desktopicon

[Registry]
Root: HKCU; Subkey: "Software\Classes\.quayplan"; ValueType: string; ValueData: "Quayplan.Project"; Flags: uninsdeletekey
Root: HKCU; Subkey: "Software\Classes\Quayplan.Project"; ValueType: string; ValueData: "Quayplan project"; Flags: uninsdeletekey
Root: HKCU; Subkey: "Software\Classes\Quayplan.Project\DefaultIcon"; ValueType: string; ValueData: """{app}\quayplan.exe"",0"
Root: HKCU; Subkey: "Software\Classes\Quayplan.Project\shell\open\command"; ValueType: string; ValueData: """{app}\quayplan.exe"" ""%1"""

[Run]
Filename: "{app}\quayplan.exe"; Description: "{cm:LaunchProgram,Quayplan}"; Flags: nowait postinstall skipifsilent
