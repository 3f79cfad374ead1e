package latex

import (
	"strings"

	"example.com/ecogen/internal/seq"
)

// pairs reads a table of lines, each a value and then its keys.
func pairs(table string) map[string]string {
	values := map[string]string{}
	for line := range strings.Lines(table) {
		words := strings.Fields(line)
		for i := 1; i < len(words); i++ {
			values[words[i]] = words[0]
		}
	}
	return values
}

// signs gives one spelling to each operator, relation, bracket and punctuation mark.
var signs = pairs(`
	+ + ＋
	- - − – — ‐ ‑ \minus
	* * \* \cdot \times \ast \star \cdotp \bullet · ⋅ × ∗ ⋆ ∙
	/ / \div \slash ÷ ∕ ⁄
	± \pm \mp ± ∓
	= = \equiv \coloneqq \eqqcolon \triangleq \doteq \coloneq ≡ ≔ ≜ ＝
	< < \lt \ll
	> > \gt \gg
	≤ \le \leq \leqslant \leqq ≤ ⩽
	≥ \ge \geq \geqslant \geqq ≥ ⩾
	≠ \ne \neq ≠
	≈ \approx \simeq \sim \cong \propto ≈
	∈ \in \notin ∈
	⊂ \subset \subseteq
	→ \to \rightarrow \longrightarrow \mapsto →
	( ( \lparen （
	) ) \rparen ）
	[ [ \lbrack
	] ] \rbrack
	{ \{ \lbrace
	} \} \rbrace
	| | \vert \lvert \rvert \mid
	, , ，
	; ; \Rightarrow \Leftrightarrow \implies \iff \Longrightarrow \Longleftrightarrow \therefore \forall ⇒ ⇔
	: : \colon
	. . 。
	∂ \partial ∂
	∘ \circ
	† \dagger
	∞ \infty ∞
	⌊ \lfloor
	⌋ \rfloor
	⌈ \lceil
	⌉ \rceil
`)

// functions gives the language's name of each function, by its name in print.
var functions = pairs(`
	exp exp
	ln ln
	log log
	sqrt sqrt
	abs abs
	sign sign sgn
	min min
	max max
	sin sin
	cos cos
	tan tan
	sinh sinh
	cosh cosh
	tanh tanh
	asin arcsin
	acos arccos
	atan arctan
`)

// marks are the accents and fonts that make a letter another symbol.
var marks = pairs(`
	hat \hat \widehat
	bar \bar \overline
	tilde \tilde \widetilde
	check \check \breve
	under \underline
	ring \mathring
	cal \mathcal \mathscr \mathfrak \mathbb
	bold \mathbf \boldsymbol \bm \vec \pmb
`)

// refusals name what a system of ODEs cannot hold.
var refusals = map[string]string{
	`\sum`: "a sum over an index", "∑": "a sum over an index", `\prod`: "a product over an index",
	`\int`: "an integral", `\iint`: "an integral", `\oint`: "an integral", "∫": "an integral",
	`\nabla`: partial, "∇": partial, `\laplacian`: partial, `\triangle`: partial,
	`\dots`: ellipsis, `\ldots`: ellipsis, `\cdots`: ellipsis, `\vdots`: ellipsis, "…": ellipsis,
}

const (
	partial    = "a partial derivative"
	fractional = "a fractional derivative"
	higher     = "a higher derivative"
	noise      = "noise"
	ellipsis   = "an ellipsis"
)

var (
	// invisible are the commands that change no meaning.
	invisible = seq.WordSet(`\displaystyle \textstyle \scriptstyle \nonumber \notag \limits \nolimits \! \relax \xspace \protect
		\allowbreak \nobreak \hfill \hline \noindent \centering \strut \mathstrut \rm \it \bf \sf \small \footnotesize
		\scriptsize \tiny \normalsize \large \Large \boldmath \displaybreak \allowdisplaybreaks \medskip \smallskip
		\bigskip \qedhere \IEEEnonumber \IEEEyesnumber \IEEEyessubnumber \negthinspace \/ \[ \] \( \) $ \par \MoveEqLeft \mathlarger \mathsmaller \medmath`)
	// withArgument are invisible together with their argument.
	withArgument = seq.WordSet(`\phantom \hphantom \vphantom \vspace \color \noalign \mspace \end \footnote \cite \eqref \ref`)
	// transparent stand for their argument.
	transparent = seq.WordSet(`\ensuremath \boxed \mathop \mathbin \mathrel \mathord \smash \lefteqn \shoveleft \shoveright \mathnormal \mathclap`)
	// decorated stand for their second argument.
	decorated = seq.WordSet(`\textcolor \scalebox \adjustbox \raisebox \sbox \overset \underset \stackrel \colorbox`)
	// lengths are followed by a length without braces.
	lengths   = seq.WordSet(`\hskip \vskip \kern \mkern \mskip \arraycolsep`)
	sizes     = seq.WordSet(`\left \right \middle \big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl \bigr \Bigr \biggr \Biggr \mleft \mright`)
	fractions = seq.WordSet(`\frac \dfrac \tfrac \cfrac \nicefrac \sfrac`)
	upright   = seq.WordSet(`\mathrm \mathit \mathsf \mathtt \operatorname`)
	textual   = seq.WordSet(`\text \textrm \textit \textbf \textsf \texttt \textup \textnormal \mbox \hbox \emph \intertext \shortintertext`)
	// connectives are words that are prose even where a name could stand.
	connectives = seq.WordSet(`where and with for if when or otherwise else here such that then since as i.e. s.t.
		dengan dan donde con avec et und mit onde`)
	breaks = pairs(lineBreak + ` \\ \cr \newline` + "\n" + wideBreak + ` \quad \qquad \eqno \leqno` + "\n" + cellBreak + " &\n" +
		thinBreak + ` \, \; \: \> ~ \thinspace \enspace \space`)
)
