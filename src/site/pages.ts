import type { Catalog } from "../excel/catalog";
import { help } from "./help";
import { html, type Html } from "./html";
import { layout } from "./layout";
import { DEFAULT_PUBLISHER, whomToContact, type Publisher } from "./publisher";

type Page = "help" | "support" | "privacy" | "terms";

function support(publisher: Publisher): Html {
  return html`<p>
      For help, or to report a fault, contact ${whomToContact(publisher)}. Choose <b>Check this Excel</b> in
      the pane and send its report along: it holds none of your data.
    </p>
    <h2>Common problems</h2>
    <dl>
      <dt>A function shows #NAME?</dt>
      <dd>
        Open the Backsolve pane once in this workbook, then enter the formula again. If the formula calls a
        VBA function,
        <a href="help.html#convert">convert</a> it.
      </dd>
      <dt>UDF.VBA shows #N/A</dt>
      <dd>The workbook's code may be waiting for you to allow it. Open Functions in the pane.</dd>
      <dt>A rule does not run</dt>
      <dd>
        Open the pane: the rule's card says why. It may be paused, its sheet protected, or one of its cells
        deleted.
      </dd>
      <dt>A whole column, such as A:A, gives #CALC! in Excel on the web</dt>
      <dd>Give the function a range with an end, such as A1:A5000, or a table column.</dd>
    </dl>`;
}

function privacy(publisher: Publisher): Html {
  return html`<p>
      Backsolve, published by ${publisher.name}, runs inside Excel on your device. It has no server of its
      own, no account, no cookies and no analytics, and it sends your workbook's contents to no one. A file
      that you hand to Convert is read in the pane, and a workbook's VBA code can reach no file or network.
    </p>
    <h2>What it stores</h2>
    <ul>
      <li>
        In the workbook: your rules, hidden names for their cells, and the VBA code that you add or convert.
        Anyone who has the file can read them, even if the code had a password in its original file.
      </li>
      <li>
        In cells: the name that you enter in Settings, where a timestamp rule records who made an edit or a
        formula calls USER. A rule or formula that someone else put in the workbook does this too.
      </li>
      <li>
        On your device: your settings, that name among them, and a fingerprint of the VBA code that you have
        allowed.
      </li>
    </ul>
    <h2>What others can see</h2>
    <ul>
      <li>
        Excel downloads the add-in's files from this site, whose host may log the request and your IP address.
      </li>
      <li>
        Like every Office add-in, it loads the Office library from Microsoft, under Microsoft's privacy
        statement.
      </li>
      <li>
        If you switch speech on, SAYIT hands its text to your device's voice, and some voices are online
        services.
      </li>
    </ul>
    <p>With questions about privacy, contact ${whomToContact(publisher)}.</p>`;
}

function terms(publisher: Publisher): Html {
  return html`<p>
      ${publisher.name} provides Backsolve free of charge under the <a href="license.txt">MIT License</a>. You
      may use it for any purpose.
    </p>
    <p>
      It is provided as is, without warranty of any kind, and with the limit on liability that the license
      states. Its rules and its Convert command change cells in your workbook: keep a copy of what matters,
      and check the results that you rely on.
    </p>
    <p>With questions about these terms, contact ${whomToContact(publisher)}.</p>`;
}

/** The pages that go with the add-in, by file name. */
export function sitePages(catalog: Catalog, publisher = DEFAULT_PUBLISHER): Record<`${Page}.html`, string> {
  return {
    "help.html": layout("Help", help(catalog)),
    "support.html": layout("Support", support(publisher)),
    "privacy.html": layout("Privacy", privacy(publisher)),
    "terms.html": layout("Terms of use", terms(publisher)),
  };
}
