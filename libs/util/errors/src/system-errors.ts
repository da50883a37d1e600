import { messageOf } from './failure';

/** The `code` of a system or library error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'symbolic link loop',
};

export function describeFileError(error: unknown): string {
  return FILE_PROBLEMS[String(codeOf(error))] ?? messageOf(error);
}
