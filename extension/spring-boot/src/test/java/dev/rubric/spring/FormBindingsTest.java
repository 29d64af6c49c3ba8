package dev.rubric.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.spring.internal.web.FormBindings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.validation.BindingResult;
import org.springframework.validation.BindingResultUtils;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.web.servlet.ModelAndView;

class FormBindingsTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Menu { id: int, title: string(required), dishes: hasMany(Dish, owned) }
            @schema Dish { id: int, menu: belongsTo(Menu, required), price: int(min: 1) }
            """);
    private static final Form BLANK = Form.of(SCHEMAS.get("Menu"));

    private static BindingResult resultOf(Form form) {
        ModelAndView page = new ModelAndView("menu", Map.of("menu", form, "notice", "Welcome"));
        new FormBindings(SCHEMAS).postHandle(new MockHttpServletRequest(), new MockHttpServletResponse(), "", page);
        return BindingResultUtils.getRequiredBindingResult(page.getModel(), "menu");
    }

    @Test
    void errorsKeepTheirPathsCodesAndMessages() {
        BindingResult result =
                resultOf(BLANK.submit(Map.of("dishes[0].price", "0")).withError("", "We are closed"));

        assertThat(result.getFieldErrors())
                .extracting(FieldError::getField, FieldError::getCode, FieldError::getDefaultMessage)
                .containsExactly(
                        tuple("title", "REQUIRED", "Title is required"),
                        tuple("dishes[0].price", "MIN_VALUE", "Price must be at least 1"));
        assertThat(result.getGlobalErrors())
                .extracting(ObjectError::getDefaultMessage)
                .containsExactly("We are closed");
    }

    @Test
    void blankValidAndDraftFormsHaveNoErrors() {
        Form draft = BLANK.submit(Map.of("dishes._add", "true"));

        assertThat(draft.isDraft()).isTrue();
        assertThat(resultOf(draft).hasErrors()).isFalse();
        assertThat(resultOf(BLANK).hasErrors()).isFalse();
        assertThat(resultOf(BLANK.submit(Map.of("title", "Lunch"))).hasErrors()).isFalse();
    }

    @Test
    void readingAValueNamesTheTagToUse() {
        assertThatThrownBy(() -> resultOf(BLANK.submit(Map.of())).getFieldValue("title"))
                .hasMessageContainingAll("r:record=\"${menu}\"", "r:field=\"title\"");
    }
}
