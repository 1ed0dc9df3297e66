appId: app.sluice.viewer
productName: Sluice
artifactName: sluice-${version}-${os}-${arch}.${ext}

# Libraries are bundled into out/. Native ones cannot be; as `dependencies`, they are carried along.
files:
  - out/{main,preload,renderer,native}/**
  - '!out/main/{cli,command,write-code-cache}.js'
  - '!node_modules/node-api-headers{,/**}'
  - LICENSE
# Outside the archive, where a user can read them.
extraResources:
  - { from: out/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }
asarUnpack:
  - out/native/**
  - '**/*.{node,so,dylib,dll}'
# Node-API addons load in Electron as they are.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  # Flipping a fuse breaks the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, deb]
  # Leaves the name `sluice` to the command line.
  executableName: sluice-desktop
  category: Development
  maintainer: The Sluice authors
  # The type that desktops already give to *.log.
  mimeTypes: [text/x-log]
appImage:
  # By default, its entry in the desktop's menu passes --no-sandbox.
  executableArgs: []

win:
  target: [nsis, portable]
nsis:
  artifactName: sluice-${version}-setup-${arch}.${ext}
  # Adds Sluice to "Open with". `fileAssociations` would make it the default for .log.
  include: build/open-with.nsh
portable:
  artifactName: sluice-${version}-portable-${arch}.${ext}
  # A folder for each launch. In a shared one, a second launch deletes the files of the first.
  # electron-builder's docs say `false` for this, but its code takes only `true` so.
  unpackDirName: true

mac:
  target: dmg
  category: public.app-category.developer-tools
  fileAssociations:
    - { ext: log, name: Log file, role: Viewer, rank: Alternate }
