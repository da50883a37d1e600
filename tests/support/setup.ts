// Tests must not pick up a developer's servers or home folder. Where the native back end lives may stay.
for (const name of Object.keys(process.env)) {
  if (name.startsWith('FAULTLINE_') && name !== 'FAULTLINE_NATIVE_DIR')
    Reflect.deleteProperty(process.env, name);
}
