import { SYNC_TIMEOUT_MS, SyncTimeout } from "../batch";
import type { FileDates } from "./coreProperties";

const MEGABYTE = 2 ** 20;
const MAX_FILE_MEGABYTES = 100;

let dates: Promise<FileDates> | undefined;

function answerTo<T>(request: (callback: (result: Office.AsyncResult<T>) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new SyncTimeout()), SYNC_TIMEOUT_MS);
    request((result) => {
      clearTimeout(timer);
      if (result.status === Office.AsyncResultStatus.Succeeded) resolve(result.value);
      else reject(result.error);
    });
  });
}

/** The open workbook as a zipped file, where Excel hands it over. */
export async function readOpenFile(): Promise<Uint8Array> {
  const file = await answerTo<Office.File>((done) =>
    Office.context.document.getFileAsync(Office.FileType.Compressed, done),
  );
  try {
    if (file.size > MAX_FILE_MEGABYTES * MEGABYTE)
      throw new Error(`It is larger than ${MAX_FILE_MEGABYTES} MB.`);
    const bytes = new Uint8Array(file.size);
    for (let index = 0, filled = 0; index < file.sliceCount; index++) {
      const slice = await answerTo<Office.Slice>((done) => file.getSliceAsync(index, done));
      bytes.set(slice.data, filled);
      filled += slice.size;
    }
    return bytes;
  } finally {
    // Excel keeps at most two files open for an add-in.
    file.closeAsync();
  }
}

/** Fetching the file is slow, so its answer, or its refusal, stands until `forgetFileDates`. */
export function readFileDates(): Promise<FileDates> {
  dates ??= readOpenFile().then(async (bytes) => {
    const { datesInFile } = await import(/* webpackChunkName: "coreProperties" */ "./coreProperties");
    return datesInFile(bytes);
  });
  return dates;
}

export function forgetFileDates(): void {
  dates = undefined;
}
