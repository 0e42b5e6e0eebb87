import { Link, tokens } from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactElement } from "react";
import { useLayout } from "../../parts/layout";
import { Notice } from "../../parts/Notice";
import { Paged } from "../../parts/Paged";
import type { Editor, Mark } from "./codeMirror";

interface Props {
  /** What it holds when it opens. */
  initial: string;
  line: number | undefined;
  marks: Mark[];
  onChange(code: string): void;
}

/** The editor, and under it what is wrong with the code. */
export function CodeField({ initial, line, marks, onChange }: Props): ReactElement {
  const layout = useLayout();
  const parent = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor | "failed">();
  const ready = typeof editor === "object" ? editor : undefined;

  useEffect(() => {
    let created: Editor | undefined;
    let isWanted = true;
    import(/* webpackChunkName: "editor" */ "./codeMirror").then(
      ({ createEditor }) => {
        if (!isWanted || !parent.current) return;
        created = createEditor(parent.current, initial, onChange);
        created.goTo(line ?? 1);
        setEditor(created);
      },
      () => setEditor("failed"),
    );
    return () => {
      isWanted = false;
      created?.destroy();
    };
  }, [initial, line, onChange]);

  useEffect(() => ready?.mark(marks), [ready, marks]);

  return (
    <div className={layout.tight}>
      <Notice intent="error">
        {editor === "failed" && "The editor could not be loaded. Check your connection, and open it again."}
      </Notice>
      <div ref={parent} style={{ height: "max(180px, 100vh - 330px)" }} />
      <p id="editor-keys" className={layout.unseen}>
        Tab indents. To leave the editor, press Escape and then Tab.
      </p>
      <div role="status" className={layout.tight}>
        <Paged items={marks} pageSize={4}>
          {(shown) =>
            shown.map((mark, index) => (
              <p key={index} className={layout.note}>
                <Link
                  as="button"
                  inline
                  style={{ fontSize: tokens.fontSizeBase200 }}
                  onClick={() => ready?.goTo(mark.line)}
                >
                  Line {mark.line}
                </Link>
                : {mark.message}
              </p>
            ))
          }
        </Paged>
      </div>
    </div>
  );
}
