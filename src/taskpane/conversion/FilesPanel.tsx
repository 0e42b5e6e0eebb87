import { Button, Field, Select } from "@fluentui/react-components";
import { Dismiss16Regular } from "@fluentui/react-icons";
import { useRef, useState, type ReactElement, type ReactNode } from "react";
import type { Converter, ConverterState, FileOptions } from "../../convert";
import { isVbaOffered } from "../../ownFunctions/load";
import { EXTENSIONS, refusalForSize, WINDOWS_CODE_PAGES } from "../../vba/files";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";

interface Props {
  converter: Converter;
  state: ConverterState;
  run(work: () => Promise<unknown>): void;
  /** Stands beside the button that picks files. */
  children: ReactNode;
}

/** Where the code comes from. */
export function FilesPanel({ converter, state, run, children }: Props): ReactElement {
  const layout = useLayout();
  const input = useRef<HTMLInputElement>(null);
  // The last comes last. They are kept to be read again in another way.
  const [tried, setTried] = useState<File[]>([]);
  const { files, openFile, refusal, preview, progress } = state;
  const refused =
    refusal?.cause === "otherSheets" && tried.findLast(({ name }) => refusal.message.startsWith(name));

  function read(chosen: File[], options?: FileOptions): void {
    setTried([...tried, ...chosen]);
    run(async () => {
      for (const file of chosen) {
        const tooLarge = refusalForSize(file.name, file.size);
        if (tooLarge) throw new Error(tooLarge.message);
        if (
          "refusal" in (await converter.addFile(file.name, new Uint8Array(await file.arrayBuffer()), options))
        )
          return;
      }
      await converter.scan();
    });
  }

  const lacksCode = preview?.lacksCode && isVbaOffered();
  return (
    <>
      <div className={layout.row}>
        {children}
        {isVbaOffered() && (
          <Button
            appearance={lacksCode ? "primary" : "secondary"}
            disabled={Boolean(progress)}
            onClick={() => input.current?.click()}
          >
            Choose file
          </Button>
        )}
        <input
          ref={input}
          type="file"
          hidden
          multiple
          accept={EXTENSIONS.join(",")}
          onChange={({ target }) => {
            const chosen = [...(target.files ?? [])];
            target.value = "";
            if (chosen.length > 0) read(chosen);
          }}
        />
      </div>
      {lacksCode && (
        <Notice intent="info">
          Excel has not handed over any VBA. If this workbook has macros, choose its file, or the add-in or
          exported modules that it uses. A file is read here and goes nowhere. Its macros are tried out
          without changing anything.
        </Notice>
      )}
      <Notice
        intent="error"
        actions={
          refused && (
            <Button size="small" onClick={() => read([refused], { codeOnly: true })}>
              Use its code anyway
            </Button>
          )
        }
      >
        {refusal?.message}
      </Notice>
      {openFile && <p className={layout.note}>This workbook: {openFile}</p>}
      {files.map(({ name, summary, guessedCodePage }) => (
        <div key={name} className={layout.tight}>
          <div className={layout.spread}>
            <p className={layout.note}>
              {name}: {summary}
            </p>
            <Button
              size="small"
              appearance="subtle"
              icon={<Dismiss16Regular />}
              aria-label={`Leave out ${name}`}
              disabled={Boolean(progress)}
              onClick={() => run(() => converter.removeFile(name).then(() => converter.scan()))}
            />
          </div>
          {guessedCodePage && (
            <Field
              label="Written on a computer set to"
              hint="The file does not say, and its accents depend on it."
            >
              <Select
                value={guessedCodePage}
                onChange={(_, { value }) =>
                  read(tried.filter((file) => file.name === name).slice(-1), { codePage: Number(value) })
                }
              >
                {WINDOWS_CODE_PAGES.map(({ codePage, name: language }) => (
                  <option key={codePage} value={codePage}>
                    {language}
                  </option>
                ))}
              </Select>
            </Field>
          )}
        </div>
      ))}
    </>
  );
}
