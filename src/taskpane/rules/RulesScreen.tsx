import { useCallback, useEffect, useRef, useState, type ReactElement } from "react";
import type { Draft } from "../../rules/forms/drafts";
import { RuleForm } from "../ruleForm/RuleForm";
import { SearchScreen } from "../search/SearchScreen";
import { useRulesState } from "../services";
import { RuleList } from "./RuleList";

type Place =
  { at: "list" } | { at: "form"; draft: Draft; replacesId?: string } | { at: "search"; id: string };

export function RulesScreen(): ReactElement {
  const { rules } = useRulesState();
  const [place, setPlace] = useState<Place>();
  const heading = useRef<HTMLHeadingElement>(null);
  const toList = (): void => setPlace({ at: "list" });
  const toForm = useCallback(
    (draft: Draft, replacesId?: string) => setPlace({ at: "form", draft, replacesId }),
    [],
  );
  const toSearch = useCallback((id: string) => setPlace({ at: "search", id }), []);
  useEffect(() => {
    if (place?.at === "list") heading.current?.focus();
  }, [place]);

  if (place?.at === "form")
    return <RuleForm initial={place.draft} replacesId={place.replacesId} onClose={toList} />;
  const searched = place?.at === "search" && rules.find(({ id }) => id === place.id);
  if (searched) return <SearchScreen rule={searched} onBack={toList} />;
  return <RuleList headingRef={heading} onEdit={toForm} onShowSearch={toSearch} />;
}
