import { Button, Field, Input, Link, Switch } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { getUserName, isSpeechOn, setSpeechOn, setUserName } from "../../excel/devicePreferences";
import { useLayout } from "../parts/layout";
import { Notice } from "../parts/Notice";
import { useAction } from "../parts/useAction";
import { useRulesState, useServices } from "../services";
import { SelfCheckPanel } from "./SelfCheckPanel";

export function SettingsScreen(): ReactElement {
  const layout = useLayout();
  const { rules, insertExample } = useServices();
  const { preferences } = useRulesState();
  const action = useAction();
  const [name, setName] = useState(getUserName);
  const [speech, setSpeech] = useState(isSpeechOn);

  function changeName(value: string): void {
    setName(value);
    setUserName(value);
  }

  function changeSpeech(on: boolean): void {
    setSpeech(on);
    setSpeechOn(on);
  }

  return (
    <div className={layout.stack}>
      <h2 className={layout.heading}>On this device</h2>
      <Field
        label="Your name"
        hint="For UDF.USER, and for timestamps that record who. Excel does not tell add-ins who you are."
      >
        <Input
          value={name}
          maxLength={255}
          autoComplete="name"
          onChange={(_, { value }) => changeName(value)}
        />
      </Field>
      <Switch
        label="Let UDF.SAYIT speak"
        checked={speech}
        onChange={(_, { checked }) => changeSpeech(checked)}
      />

      <h2 className={layout.heading}>In this workbook</h2>
      <Switch
        label="Open this pane when a rule fails"
        checked={preferences.openPaneOnFailure}
        onChange={(_, { checked }) => action.run(() => rules.setPreferences({ openPaneOnFailure: checked }))}
      />
      <div className={layout.row}>
        <Button disabledFocusable={action.busy} onClick={() => action.run(insertExample)}>
          Insert example
        </Button>
      </div>
      <Notice intent="error">{action.error}</Notice>

      <SelfCheckPanel />

      <div className={layout.row}>
        <Link href="help.html" target="_blank" rel="noreferrer">
          Help
        </Link>
        <Link href="support.html" target="_blank" rel="noreferrer">
          Support
        </Link>
      </div>
    </div>
  );
}
