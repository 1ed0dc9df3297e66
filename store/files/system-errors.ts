import { messageOf, SluiceError } from '../../core/api/errors';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  EBUSY: 'another program has locked it',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EROFS: 'the disk is read-only',
  EIO: 'the disk reported an error',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'the name is too long',
  // Node has no code for an unreachable share, a refused sign-in, or a file that only the cloud holds.
  UNKNOWN: 'the system gave no cause; on a network share or in OneDrive, check that Explorer can open it',
};

export const systemCode = (error: unknown): string => (error as NodeJS.ErrnoException | null)?.code ?? '';

export const causeOf = (error: unknown): string => CAUSES[systemCode(error)] ?? messageOf(error);

export function cannotRead(path: string, error: unknown): SluiceError {
  return error instanceof SluiceError
    ? error
    : new SluiceError('input', `Cannot read ${path}: ${causeOf(error)}.`);
}

export function cannotWrite(path: string, error: unknown): SluiceError {
  return error instanceof SluiceError
    ? error
    : new SluiceError('output', `Cannot write ${path}: ${causeOf(error)}.`);
}
